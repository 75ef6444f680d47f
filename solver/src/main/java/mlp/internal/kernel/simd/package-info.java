/** The Vector API kernel. It writes each loop as bytecode, when the loop is first needed. */
@NullMarked
package mlp.internal.kernel.simd;

import org.jspecify.annotations.NullMarked;
