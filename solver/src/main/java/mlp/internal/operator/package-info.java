/** The linear part of an equation as a value: diffusion, jumps, walls and added terms. */
@NullMarked
package mlp.internal.operator;

import org.jspecify.annotations.NullMarked;
