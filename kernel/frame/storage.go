// Package frame keeps results: their rows, in memory or in private files, and their names.
package frame

import (
	"os"
	"runtime"
	"slices"
	"weak"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

// memoryBudget is how much all the small stores together keep in memory.
const memoryBudget = 16 << 20

// Storage makes stores and holds them to the frame_storage limit. A store is never closed, because a
// dropped frame's rows may live on in a frame that was made from it. Its space comes back once nothing refers to it.
type Storage struct {
	settings *settings.Settings
	spaces   []*space
	settled  int // the spaces before this one belong to finished stores
	used     int64
	inMemory int64 // of the finished stores
	garbage  bool  // whether a sweep may free a file
}

// space is what must be given back when a store has gone.
type space struct {
	store                  weak.Pointer[Store]
	file                   *os.File
	size, onDisk, inMemory int64
}

// NewStorage reads its limit from the settings whenever it needs it.
func NewStorage(settings *settings.Settings) *Storage { return &Storage{settings: settings} }

// NewStore makes an empty store.
func (s *Storage) NewStore() *Store {
	store := &Store{storage: s, space: &space{}}
	store.space.store = weak.Make(store)
	s.spaces = append(s.spaces, store.space)
	return store
}

func (s *Storage) reserve(space *space, bytes int64) error {
	limit := s.settings.FrameStorage
	if s.used+bytes > limit {
		s.sweep()
	}
	if s.used+bytes > limit {
		return usage.Limitf("The kept results would pass frame_storage (%s), so this one was not kept.\n"+
			"Select fewer rows, %%drop some of the %%frames, or raise the limit: %%config frame_storage=%s",
			settings.FormatSize(limit), settings.FormatSize(2*limit))
	}
	s.used, space.size = s.used+bytes, space.size+bytes
	return nil
}

func (s *Storage) write(space *space, data []byte) (err error) {
	if space.file == nil {
		s.garbage = true
		space.file, err = namelessFile()
	}
	if err == nil {
		_, err = space.file.WriteAt(data, space.onDisk)
	}
	if err != nil {
		return usage.Limitf("The result could not be written to disk, so it was not kept: %v.\n"+
			"Earlier frames are whole. Free some space, %%drop some of the %%frames, or start Jupyter with TMPDIR on a larger disk.", err)
	}
	space.onDisk += int64(len(data))
	return nil
}

// namelessFile makes a file that no other user can open, and that goes however the kernel ends.
func namelessFile() (*os.File, error) {
	file, err := os.CreateTemp("", "rowtrace-frame-")
	if err != nil {
		return nil, err
	}
	return file, os.Remove(file.Name())
}

// Tidy is called when no store is being filled. It trims the new stores and frees the space of forgotten ones.
func (s *Storage) Tidy() {
	const worthAFile = 4 << 10
	if s.garbage {
		s.sweep()
	}
	kept := s.spaces[:s.settled]
	for _, space := range s.spaces[s.settled:] {
		if space.size == 0 {
			continue
		}
		if store := space.store.Value(); store != nil {
			store.settle(s.inMemory > memoryBudget && space.size > worthAFile)
			space.inMemory = space.size - space.onDisk
			s.inMemory += space.inMemory
		}
		kept = append(kept, space)
	}
	s.spaces, s.settled, s.garbage = kept, len(kept), false
}

func (s *Storage) sweep() {
	runtime.GC()
	index, settled := 0, s.settled
	s.spaces = slices.DeleteFunc(s.spaces, func(space *space) bool {
		if index++; space.store.Value() != nil {
			return false
		}
		if index <= settled {
			s.settled--
		}
		if space.file != nil {
			_ = space.file.Close()
		}
		s.used, s.inMemory = s.used-space.size, s.inMemory-space.inMemory
		return true
	})
}
