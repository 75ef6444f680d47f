package mlp.app.internal.output.result;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a run's results have in common.
 *
 * @param description the PDE as understood
 * @param job every setting, in nested sections
 */
public record Header(String version, int streamVersion, String description, Map<String, ?> job) {

  /** The value of a key such as method.repeats in one case. */
  public @Nullable Object setting(Map<String, Object> caseKeys, String section, String key) {
    Object swept = caseKeys.get(section + "." + key);
    return swept == null && job.get(section) instanceof Map<?, ?> keys ? keys.get(key) : swept;
  }
}
