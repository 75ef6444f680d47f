/** The application's entry point. */
@NullMarked
package mlp.app;

import org.jspecify.annotations.NullMarked;
