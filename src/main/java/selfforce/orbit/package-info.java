/** Worldlines: the charge's position and its Taylor series at a time. */
@NullMarked
package selfforce.orbit;

import org.jspecify.annotations.NullMarked;
