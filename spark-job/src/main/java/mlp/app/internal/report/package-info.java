/** The page report.html, put together from its template, its scripts and a run's data. */
@NullMarked
package mlp.app.internal.report;

import org.jspecify.annotations.NullMarked;
