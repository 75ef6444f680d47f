/** The cache of finished work under an output folder, and the rules for sharing that folder. */
@NullMarked
package mlp.app.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
