/** Mathematics that knows no physics: operators, series, interpolation and exact sums. */
@NullMarked
package selfforce.numerics;

import org.jspecify.annotations.NullMarked;
