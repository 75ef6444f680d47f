/** Results on standard output, and progress on standard error. */
@NullMarked
package mlp.app.internal.output.terminal;

import org.jspecify.annotations.NullMarked;
