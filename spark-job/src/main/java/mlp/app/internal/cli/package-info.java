/** The command line: it wires jobs, engines, checkpoints and results together. */
@NullMarked
package mlp.app.internal.cli;

import org.jspecify.annotations.NullMarked;
