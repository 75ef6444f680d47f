/** Numbers and settings as text, alike in every locale. */
@NullMarked
package mlp.app.internal.output.text;

import org.jspecify.annotations.NullMarked;
