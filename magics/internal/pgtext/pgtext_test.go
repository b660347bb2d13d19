package pgtext

import "testing"

func TestRespelling(t *testing.T) {
	const zoned = "timestamp with time zone"
	for _, c := range []struct{ dateStyle, zone, sqlType, text, want string }{
		{"SQL, MDY", "Asia/Kathmandu", zoned, "02/01/2026 10:00:00.5 +0545", "2026-02-01 10:00:00.5+05:45"},
		{"SQL, DMY", "<-03>3", zoned, "02/01/2026 10:00:00 -03", "2026-01-02 10:00:00-03:00"},
		{"German, DMY", "Europe/Berlin", zoned, "25.10.2026 02:30:00 CEST", "2026-10-25 02:30:00+02:00"},
		{"German, DMY", "Europe/Berlin", zoned, "25.10.2026 02:30:00 CET", "2026-10-25 02:30:00+01:00"},
		{"Postgres, DMY", "UTC", "timestamp(3) without time zone", "Fri 15 Mar 12:00:00 0044 BC", "0044-03-15 12:00:00 BC"},
		{"Postgres, MDY", "UTC", "date[]", "[0:1]={02-01-2026,infinity}", "[0:1]={2026-02-01,infinity}"},
		{"ISO, MDY", "UTC", "interval", "-3 4:05:06", "-3 days -04:05:06"},
		{"ISO, MDY", "UTC", "interval", "-1-2 +3 -0:00:00.5", "-1 years -2 mons +3 days -00:00:00.5"},
		{"ISO, MDY", "UTC", "interval(1)", "@ 1 mon -2 mins 0.5 secs ago", "-1 mons +00:01:59.5"},
		{"ISO, MDY", "UTC", "interval[]", "{P1Y1DT-0.25S,PT0S}", `{"1 year 1 day -00:00:00.25",00:00:00}`},
	} {
		if got := NewStyle(c.dateStyle, "sql_standard", c.zone).Respeller(c.sqlType)(c.text); got != c.want {
			t.Errorf("%s under %s: got %s, want %s", c.text, c.dateStyle, got, c.want)
		}
	}
}

func TestOnlyATypeCanBeBuiltIn(t *testing.T) {
	for sqlType, want := range map[string]bool{
		"numeric(15,2)[]": true, "timestamp(3) with time zone": true, "text primary key": false, "text\n); DROP TABLE t": false, "mood": false,
	} {
		if IsBuiltIn(sqlType) != want {
			t.Errorf("%q: want %t", sqlType, want)
		}
	}
}
