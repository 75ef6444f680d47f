/** What every transform offers the rest of the solver. Each has a package below this one. */
@NullMarked
package mlp.internal.transform;

import org.jspecify.annotations.NullMarked;
