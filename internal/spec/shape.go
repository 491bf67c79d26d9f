package spec

import (
	"slices"
	"strconv"
	"strings"

	"spps/internal/formula"
	"spps/internal/spec/jsontree"
)

// fields holds the members of an object that are not null, under the contract's names.
// A request has few, so a list is quicker to make and to search than a map.
type fields []field

type field struct {
	name  string
	value value
}

// get returns the member of that name, or nil.
func (f fields) get(name string) value {
	for k := range f {
		if f[k].name == name {
			return f[k].value
		}
	}
	return nil
}

func (f fields) has(name string) bool { return f.get(name) != nil }

// without removes a member, in place.
func (f fields) without(name string) fields {
	return slices.DeleteFunc(f, func(member field) bool { return member.name == name })
}

// is reports whether v is of the given kind, and records a fault that describes what is wanted if not.
func (d *decoder) is(v value, kind jsontree.Kind, wanted string) bool {
	switch text := strings.TrimSpace(v.Text); {
	case v.Kind == kind:
	case strings.HasPrefix(text, "{"), strings.HasPrefix(text, "["):
		d.fail(v, "this is JSON inside a text, encoded once too often; without the quotes, give %s", wanted)
	default:
		d.fail(v, "this is %s; give %s", v.Kind, wanted)
	}
	return v.Kind == kind
}

// plainWord returns a key or a keyword as the contract spells it: without stray spaces, capitals or
// full-width letters.
func plainWord(word string) string {
	return strings.ToLower(strings.TrimSpace(formula.Canonical(word)))
}

// object matches the members of v with the known names, of which there are at most 64.
func (d *decoder) object(v value, wanted string, known ...string) (fields, bool) {
	if !d.is(v, jsontree.Object, wanted) {
		return nil, false
	}
	members := make(fields, 0, min(len(v.Items), len(known)))
	var seen uint64 // a bit for each known name
	for k := range v.Items {
		member := &v.Items[k]
		place := slices.Index(known, member.Key)
		if place < 0 {
			place = slices.Index(known, plainWord(member.Key))
		}
		switch {
		case place < 0:
			d.unknown(member, "field", member.Key, known)
		case seen&(1<<place) == 0:
			seen |= 1 << place
			if member.Kind != jsontree.Null {
				members = append(members, field{known[place], member})
			}
		case d.repeated == nil:
			d.repeated = member
		}
	}
	return members, true
}

// members returns those of a list or an object that are not null. v may be nil.
func members(v value) (list []value) {
	for k := 0; v != nil && k < len(v.Items); k++ {
		if v.Items[k].Kind != jsontree.Null {
			list = append(list, &v.Items[k])
		}
	}
	return list
}

// definitions reports whether v is an object with no more names than the limit. verb says what the request does with them.
func (d *decoder) definitions(v value, wanted, verb string) bool {
	if v == nil || !d.is(v, jsontree.Object, wanted) {
		return false
	}
	if len(v.Items) > d.limits.Definitions {
		d.refuse(LimitExceeded, v, "", "there are %d names, past the limit of %d; %s fewer", len(v.Items), d.limits.Definitions, verb)
	}
	return len(v.Items) <= d.limits.Definitions
}

// hasKey reports whether the object v has one of the keys, in any letter case.
func hasKey(v value, keys ...string) bool {
	return slices.ContainsFunc(v.Items, func(member jsontree.Value) bool {
		return slices.Contains(keys, plainWord(member.Key))
	})
}

// pair returns the two elements of the list v.
func (d *decoder) pair(v value, wanted string) (first, second value, ok bool) {
	if !d.is(v, jsontree.List, wanted) {
		return nil, nil, false
	}
	if len(v.Items) != 2 {
		hint := ""
		if len(v.Items) > 2 {
			hint = " (a decimal comma splits a number in two)"
		}
		d.fail(v, "this list has length %d; give %s%s", len(v.Items), wanted, hint)
		return nil, nil, false
	}
	return &v.Items[0], &v.Items[1], true
}

// list reports whether v is a list of at most limit elements.
func (d *decoder) list(v value, limit int, wanted string) bool {
	if !d.is(v, jsontree.List, wanted) {
		return false
	}
	if len(v.Items) > limit {
		d.refuse(LimitExceeded, v, "", "this list has %d elements, past the limit of %d; give fewer", len(v.Items), limit)
		return false
	}
	return true
}

// keyword returns the one of known that v spells in any letter case, or "" if v is absent or at fault.
func (d *decoder) keyword(v value, known ...string) string {
	if v == nil {
		return ""
	}
	if v.Kind != jsontree.String {
		d.fail(v, "this is %s; give one of %s", v.Kind, quoted(known))
		return ""
	}
	word := plainWord(v.Text)
	if !slices.Contains(known, word) {
		d.unknown(v, "keyword", v.Text, known)
		return ""
	}
	return word
}

// maxEcho is how many characters of an unknown word are quoted and compared: twice the longest name.
const maxEcho = 28

// shortestAbbreviation is tuned so that "tol" suggests "tolerance", and "n" does not suggest "near".
const shortestAbbreviation = 3

// unknown records that word is none of known, and names the one that it is a slip or short for, if any.
func (d *decoder) unknown(v value, what, word string, known []string) {
	if d.full() {
		d.fail(v, "unknown %s", what)
		return
	}
	if letters := []rune(word); len(letters) > maxEcho {
		word = string(letters[:maxEcho]) + "…"
	}
	guess := formula.Nearest(word, known)
	if plain := plainWord(word); guess == "" && len(plain) >= shortestAbbreviation {
		if k := slices.IndexFunc(known, func(name string) bool { return strings.HasPrefix(name, plain) }); k >= 0 {
			guess = known[k]
		}
	}
	if all := strings.Join(known, ", "); guess == "" {
		d.fail(v, "unknown %s %q; the known ones are %s", what, word, all)
	} else {
		d.fail(v, "unknown %s %q; the nearest known one is %q (all: %s)", what, word, guess, all)
	}
}

func quoted(words []string) string {
	all := make([]string, len(words))
	for k, word := range words {
		all[k] = strconv.Quote(word)
	}
	return strings.Join(all, ", ")
}
