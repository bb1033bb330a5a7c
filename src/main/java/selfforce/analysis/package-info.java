/** Figures, fits and reports, made from a run's files alone. */
@NullMarked
package selfforce.analysis;

import org.jspecify.annotations.NullMarked;
