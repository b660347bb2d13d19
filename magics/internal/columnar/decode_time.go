package columnar

import (
	"time"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
)

func interval(value func(arrow.Array, int) pgtext.Interval) spelling {
	return spelling{sqlType: "interval", text: func(out []byte, values arrow.Array, i int) []byte { return value(values, i).Append(out) }}
}

// instant counts units from 1970.
func (d *decoder) instant(count int64, unit arrow.TimeUnit) time.Time {
	at := arrow.Timestamp(count).ToTime(unit)
	d.rounded = d.rounded || at.Nanosecond()%1000 != 0
	return at
}

func moment(sqlType, layout string, value func(arrow.Array, int) time.Time) spelling {
	return spelling{sqlType: sqlType, text: func(out []byte, values arrow.Array, i int) []byte {
		return pgtext.AppendMoment(out, value(values, i), layout)
	}}
}

func (d *decoder) clock(unit arrow.TimeUnit, count func(arrow.Array, int) int64) spelling {
	return spelling{sqlType: "time", text: func(out []byte, values arrow.Array, i int) []byte {
		return d.instant(count(values, i), unit).AppendFormat(out, "15:04:05.999999")
	}}
}

// duration has days and a time, as the difference of two timestamps does.
func (d *decoder) duration(unit arrow.TimeUnit, count func(arrow.Array, int) int64) spelling {
	perDay := int64(24 * time.Hour / unit.Multiplier())
	return interval(func(values arrow.Array, i int) pgtext.Interval {
		units := count(values, i)
		return pgtext.Interval{Days: units / perDay, Micros: d.instant(units%perDay, unit).UnixMicro()}
	})
}

func (d *decoder) temporal(dataType arrow.DataType) spelling {
	switch t := dataType.(type) {
	case *arrow.Date32Type:
		return moment("date", pgtext.DateLayout, func(values arrow.Array, i int) time.Time {
			return d.instant(int64(valueOf[arrow.Date32](values, i))*86400, arrow.Second)
		})
	case *arrow.Date64Type:
		return moment("date", pgtext.DateLayout, func(values arrow.Array, i int) time.Time {
			return d.instant(int64(valueOf[arrow.Date64](values, i)), arrow.Millisecond)
		})
	case *arrow.TimestampType:
		sqlType, layout := "timestamptz", pgtext.ZonedLayout
		if t.TimeZone == "" {
			sqlType, layout = "timestamp", pgtext.TimestampLayout
		}
		return moment(sqlType, layout, func(values arrow.Array, i int) time.Time {
			return d.instant(int64(valueOf[arrow.Timestamp](values, i)), t.Unit)
		})
	case *arrow.Time32Type:
		return d.clock(t.Unit, func(values arrow.Array, i int) int64 { return int64(valueOf[arrow.Time32](values, i)) })
	case *arrow.Time64Type:
		return d.clock(t.Unit, func(values arrow.Array, i int) int64 { return int64(valueOf[arrow.Time64](values, i)) })
	case *arrow.DurationType:
		return d.duration(t.Unit, func(values arrow.Array, i int) int64 { return int64(valueOf[arrow.Duration](values, i)) })
	case *arrow.MonthIntervalType:
		return interval(func(values arrow.Array, i int) pgtext.Interval {
			return pgtext.Interval{Months: int64(valueOf[arrow.MonthInterval](values, i))}
		})
	case *arrow.DayTimeIntervalType:
		return interval(func(values arrow.Array, i int) pgtext.Interval {
			v := valueOf[arrow.DayTimeInterval](values, i)
			return pgtext.Interval{Days: int64(v.Days), Micros: int64(v.Milliseconds) * 1000}
		})
	case *arrow.MonthDayNanoIntervalType:
		return interval(func(values arrow.Array, i int) pgtext.Interval {
			v := valueOf[arrow.MonthDayNanoInterval](values, i)
			return pgtext.Interval{Months: int64(v.Months), Days: int64(v.Days), Micros: d.instant(v.Nanoseconds, arrow.Nanosecond).UnixMicro()}
		})
	}
	return spelling{}
}
