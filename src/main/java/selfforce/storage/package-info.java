/** A run's files: checkpoints, series, snapshots, the lock, and requests to a live run. */
@NullMarked
package selfforce.storage;

import org.jspecify.annotations.NullMarked;
