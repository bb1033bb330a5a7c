/** Messages between ranks: one interface, and its back ends. */
@NullMarked
package selfforce.mpi;

import org.jspecify.annotations.NullMarked;
