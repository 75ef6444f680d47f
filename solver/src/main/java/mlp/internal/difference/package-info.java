/** Derivatives as differences between a case and its twins, which lie a little to its sides. */
@NullMarked
package mlp.internal.difference;

import org.jspecify.annotations.NullMarked;
