package networkjson

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// These rules are those of the SDK's spelling.ts, and TestReadsWhatTheSDKReads holds the two together.
var (
	networkKeys = &[]string{"nodes", "edges"}
	nodeKeys    = &[]string{"id", "type", "label", "x", "y", "capacity", "demand", "open", "outOfService"}
	edgeKeys    = &[]string{"from", "to", "capacity"}
	// valueKeys are those whose silent loss would change the answer.
	valueKeys = []string{"capacity", "demand", "open", "outOfService"}
	// realWords are meant, and only happen to be a slip away from a key.
	realWords = []string{"capacitor", "labels", "oper", "opex", "oven", "pen"}
)

// spelling tells the user's own keys from misspelt known ones. It remembers what each key looks like, or "".
type spelling map[keyAmong]string

type keyAmong struct {
	key   string
	known *[]string
}

// check refuses the object at the path if it has a misspelt key. Of several, it names the first in the alphabet.
func (s spelling) check(o object, known *[]string, path string) error {
	var misspelt []string
	for key := range o {
		if meant := s.meaningOf(key, known); meant != "" && !isCompanion(o, key, meant) {
			misspelt = append(misspelt, key)
		}
	}
	if len(misspelt) == 0 {
		return nil
	}
	key := slices.Min(misspelt)
	subject, place := path, path+"."+key
	if path == "" {
		subject, place = "The network", key
	}
	return invalid(place, subject+" has the key "+quote(key)+". Did you mean "+quote(s.meaningOf(key, known))+
		"? If the key is your own, give it a name less alike.")
}

func (s spelling) meaningOf(key string, known *[]string) string {
	if slices.Contains(*known, key) {
		return ""
	}
	meant, seen := s[keyAmong{key, known}]
	if !seen {
		meant = lookalike(key, *known)
		s[keyAmong{key, known}] = meant
	}
	return meant
}

// isCompanion is true of demand2 beside demand, or ID beside id: those are the user's own.
func isCompanion(o object, key, meant string) bool {
	_, present := o[meant]
	return present && (strings.HasPrefix(key, meant) || strings.HasSuffix(key, meant) || !slices.Contains(valueKeys, meant))
}

// lookalike returns the known word that a word seems to be a misspelling of, or "".
func lookalike(word string, known []string) string {
	if utf8.RuneCountInString(word) > 40 || slices.Contains(realWords, strings.ToLower(word)) {
		return ""
	}
	plain := simplified(word)
	for _, candidate := range known {
		target, slips := simplified(candidate), 1
		if len(target) < 4 {
			slips = 0
		} else if len(target) >= 8 && len(plain) > 0 && plain[0] == target[0] {
			slips = 2
		}
		if isWithin(plain, target, slips) {
			return candidate
		}
	}
	return ""
}

func simplified(word string) []rune {
	return slices.DeleteFunc([]rune(strings.ToLower(word)), func(r rune) bool {
		return unicode.IsSpace(r) || r == '\uFEFF' || r == '_' || r == '-'
	})
}

// isWithin reports whether so many letters added, dropped, changed or swapped turn a into b.
func isWithin(a, b []rune, slips int) bool {
	switch {
	case len(a) == 0 || len(b) == 0:
		return len(a)+len(b) <= slips
	case a[0] == b[0]:
		return isWithin(a[1:], b[1:], slips)
	case slips == 0:
		return false
	}
	rest := func(skipA, skipB int) bool { return isWithin(a[skipA:], b[skipB:], slips-1) }
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return rest(1, 0) || rest(0, 1) || rest(1, 1) || swapped && rest(2, 2)
}
