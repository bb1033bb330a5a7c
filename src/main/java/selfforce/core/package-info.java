/** What every package shares: failures with their exit status, keys, and saveable state. */
@NullMarked
package selfforce.core;

import org.jspecify.annotations.NullMarked;
