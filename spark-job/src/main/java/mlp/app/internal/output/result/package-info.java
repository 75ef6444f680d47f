/** A run's results as plain values. */
@NullMarked
package mlp.app.internal.output.result;

import org.jspecify.annotations.NullMarked;
