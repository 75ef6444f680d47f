/** Results as JSON and CSV. */
@NullMarked
package mlp.app.internal.output.format;

import org.jspecify.annotations.NullMarked;
