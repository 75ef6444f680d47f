/** Collects a run's results, and hands them to the subpackages that store, format and show them. */
@NullMarked
package mlp.app.internal.output;

import org.jspecify.annotations.NullMarked;
