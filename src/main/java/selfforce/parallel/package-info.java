/** How work is spread over ranks and threads: partitions, halos and the source shell. */
@NullMarked
package selfforce.parallel;

import org.jspecify.annotations.NullMarked;
