/** The Kerr metric in Kerr-Schild coordinates, with G = c = M = 1. */
@NullMarked
package selfforce.spacetime;

import org.jspecify.annotations.NullMarked;
