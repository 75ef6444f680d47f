/** The names and the binary form of finished work. */
@NullMarked
package mlp.internal.cache;

import org.jspecify.annotations.NullMarked;
