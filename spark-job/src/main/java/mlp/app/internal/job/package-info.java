/** Job files: from TOML, overrides and sweeps to checked cases. */
@NullMarked
package mlp.app.internal.job;

import org.jspecify.annotations.NullMarked;
