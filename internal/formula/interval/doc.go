// Package interval encloses sets of numbers: real ones in an [Interval], complex ones in a [Box]. It
// also decides when a computed number is 0 but for rounding ([IsRoundingResidue]).
//
// Operations round to nearest, not outwards. A caller that needs rounding errors enclosed widens each
// result with [Interval.Widened]. See Moore, Kearfott and Cloud, "Introduction to Interval Analysis".
package interval
