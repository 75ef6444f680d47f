/** A case, checked and compiled: its equation, its process and its point. */
@NullMarked
package mlp.internal.model;

import org.jspecify.annotations.NullMarked;
