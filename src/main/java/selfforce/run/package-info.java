/** A run from its settings to its directory: the set-up, the plan and the driver. */
@NullMarked
package selfforce.run;

import org.jspecify.annotations.NullMarked;
