/** The formula language: text to expression graphs, their derivatives, and tile programs. */
@NullMarked
package mlp.internal.formula;

import org.jspecify.annotations.NullMarked;
