/** Compiles an operator to paths with their gradients. */
@NullMarked
package mlp.internal.path;

import org.jspecify.annotations.NullMarked;
