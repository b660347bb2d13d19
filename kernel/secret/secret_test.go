package secret

import "testing"

func TestMask(t *testing.T) {
	for typed, want := range map[string]string{
		"%connect postgresql://ann:p@ss/é@db:5432/shop":  "%connect postgresql://ann:******@db:5432/shop",
		"%connect postgresql://ann:a b@db/shop":          "%connect postgresql://ann:***@db/shop",
		"%connect postgresql://db:5432/shop?password=ab": "%connect postgresql://db:5432/shop?password=**",
		`%connect password = 'a \' b' user=ann`:          "%connect password = '******' user=ann",
		"ALTER ROLE ann PASSWORD\n'it''s' LOGIN":         "ALTER ROLE ann PASSWORD\n'*****' LOGIN",
		"CREATE ROLE ann password $x$a'b$x$":             "CREATE ROLE ann password $x$***$x$",
		"SELECT dblink('user=ann password=abc', 'x')":    "SELECT dblink('user=ann password=***', 'x')",
		"SELECT password FROM t WHERE u = 'http://a:80'": "SELECT password FROM t WHERE u = 'http://a:80'",
	} {
		if got := Mask(typed); got != want {
			t.Errorf("Mask(%q) = %q", typed, got)
		}
	}
}

func TestScrubFindsEscapedPasswordsToo(t *testing.T) {
	if got := Scrubber("postgresql://ann:a%40bc@db")("near a@bc and a%40bc"); got != "near **** and ******" {
		t.Errorf("got %q", got)
	}
}
