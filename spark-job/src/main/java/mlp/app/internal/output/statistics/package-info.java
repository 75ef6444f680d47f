/** Errors against a reference over a sweep, and their rates of convergence. */
@NullMarked
package mlp.app.internal.output.statistics;

import org.jspecify.annotations.NullMarked;
