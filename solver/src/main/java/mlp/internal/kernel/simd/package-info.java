/** The Vector API kernel. Each method holds one short loop, or the JIT stops inlining it. */
@NullMarked
package mlp.internal.kernel.simd;

import org.jspecify.annotations.NullMarked;
