package install

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestInstallAndUninstall(t *testing.T) {
	template, err := os.ReadFile("../kernel.json")
	if err != nil {
		t.Fatal(err)
	}
	root := t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", filepath.Join(root, "user"))
	t.Setenv("VIRTUAL_ENV", filepath.Join(root, "venv"))
	for place, args := range map[string][]string{"user": nil, "venv/share/jupyter": {"--sys-prefix"}, "a b/share/jupyter": {"--prefix", root + "/a b"}} {
		dir := filepath.Join(root, place, "kernels/rowtrace")
		if err := Install(args, template, io.Discard); err != nil {
			t.Fatal(err)
		}
		var spec struct{ Argv []string }
		if content, _ := os.ReadFile(dir + "/kernel.json"); json.Unmarshal(content, &spec) != nil || !filepath.IsAbs(spec.Argv[0]) {
			t.Errorf("%v wrote %s", args, content)
		}
		if err := Uninstall(args, io.Discard); err != nil || isInstalled(dir) {
			t.Errorf("%v left the kernelspec: %v", args, err)
		}
	}
	for _, args := range [][]string{{"--user", "--sys-prefix"}, {"--prefix", ""}, {"--nonsense"}, {"stray"}} {
		if Install(args, template, io.Discard) == nil {
			t.Errorf("%v was accepted", args)
		}
	}
}
