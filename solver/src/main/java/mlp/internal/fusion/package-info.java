/** Runs a whole sample as a few loops, with the bits of its operations run one by one. */
@NullMarked
package mlp.internal.fusion;

import org.jspecify.annotations.NullMarked;
