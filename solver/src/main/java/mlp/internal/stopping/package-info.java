/**
 * The stopping rule: what plain statistics of the terms say of the error, and what to sample next.
 */
@NullMarked
package mlp.internal.stopping;

import org.jspecify.annotations.NullMarked;
