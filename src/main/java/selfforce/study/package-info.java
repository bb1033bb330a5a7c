/** Sweeps, scaling and convergence studies: many runs, one verdict. */
@NullMarked
package selfforce.study;

import org.jspecify.annotations.NullMarked;
