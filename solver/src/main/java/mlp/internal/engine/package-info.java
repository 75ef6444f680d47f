/** Runs numbered tasks somewhere, and sizes them by their measured pace. */
@NullMarked
package mlp.internal.engine;

import org.jspecify.annotations.NullMarked;
