/** What a solved case reports. */
@NullMarked
package mlp.internal.answer;

import org.jspecify.annotations.NullMarked;
