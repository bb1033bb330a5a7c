/** TOML files and command-line overrides, checked against the declared keys. */
@NullMarked
package selfforce.config;

import org.jspecify.annotations.NullMarked;
