package view

import "testing"

func TestGoOptionsBecomeFlags(t *testing.T) {
	for library, want := range map[string]string{
		`raise Run.MaxWaiting.`:                      `raise --max-waiting.`,
		`add Options.SkipBad=true to go on`:          `add --skip-bad to go on`,
		`add datasets.Options.Clock="m:ss", or not`:  `add --clock m:ss, or not`,
		`add Options.Where="it's \"a\"=b"`:           `add --where 'it'\''s "a"=b'`,
		`set Options.Resolution=0.5. Or leave it`:    `set --resolution 0.5. Or leave it`,
		`Options.AutoShift or ValidateOptions.Loads`: `--shift auto or --loads`,
		`empirical.Options.Mode="resample" keeps it`: `'fitq empirical --mode resample' keeps it`,
		`Options.Tail.Share cannot be 2`:             `--tail-share cannot be 2`,
		`the file Options.csv has the column Run.id`: `the file Options.csv has the column Run.id`,
	} {
		if got := Reword(library); got != want {
			t.Errorf("%s became %s, want %s", library, got, want)
		}
	}
}
