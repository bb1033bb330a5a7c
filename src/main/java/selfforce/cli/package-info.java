/** The commands. Nothing else prints to the terminal. */
@NullMarked
package selfforce.cli;

import org.jspecify.annotations.NullMarked;
