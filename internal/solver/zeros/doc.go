// Package zeros finds the zeros of an analytic function Φ by the argument principle. It knows Φ only
// as a [Function], which gives the value, the derivative and the rounding error at a batch of points.
//
// It counts first and locates afterwards:
//
//  1. arg Φ is followed round a rectangle, in steps too short to miss a turn. The winding number is
//     the number of zeros inside (path.go, trace.go).
//  2. Those zeros are sought all at once (together.go), or along the curves on which known ones lie
//     (resolve.go). If fewer are found than were counted, the rectangle is cut. The counts of the parts
//     must add up at every cut, and a cut that meets a zero is moved (box.go).
//  3. Newton's method polishes each zero without leaving its part. Zeros that no cut can separate,
//     because Φ between them is below its rounding error, are one multiple zero (zero.go).
//
// [Finder.Within] returns the zeros in a rectangle, and [Finder.Ranked] those at given places in an order.
//
// Φ must have no pole or branch cut in any rectangle searched. A pole cancels a zero in the winding
// number, and this package cannot detect that. Counts rest on the acceptance test for a step, which is
// conservative but no proof. Errors are first-order estimates from the noise that the Function reports.
package zeros
