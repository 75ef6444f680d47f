/** The section {@code [sensitivities]}: its derivatives, each with a bound, after the value. */
@NullMarked
package mlp.internal.sensitivity;

import org.jspecify.annotations.NullMarked;
