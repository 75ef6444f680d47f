/** Text files and tables, as spreadsheets and scripts save them. */
@NullMarked
package mlp.app.internal.table;

import org.jspecify.annotations.NullMarked;
