/** Moves the linear part of f into the paths, and gives them the simplest law. */
@NullMarked
package mlp.internal.transform.linear;

import org.jspecify.annotations.NullMarked;
