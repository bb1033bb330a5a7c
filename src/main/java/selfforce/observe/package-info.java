/** What a run measures of its field: the force, the fluxes and the waveform. */
@NullMarked
package selfforce.observe;

import org.jspecify.annotations.NullMarked;
