/** The sentences and tables that the terminal and the report share. */
@NullMarked
package mlp.app.internal.output.summary;

import org.jspecify.annotations.NullMarked;
