package mlp.app.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  private static SparkConf conf(String settings) {
    SparkConf conf = new SparkConf(false);
    for (String setting : settings.split(" ")) {
      if (!setting.isEmpty()) {
        conf.set("spark." + setting.split("=")[0], setting.split("=")[1]);
      }
    }
    return conf;
  }

  @ParameterizedTest
  @CsvSource({
    "'', , 0, local[*]",
    "'', , 3, local[3]",
    "master=yarn, , 3, yarn",
    "master=yarn, local[5], 3, local[5]"
  })
  void theMasterIsTheOptionThenSparkSubmitsThenLocal(
      String settings, String option, int threads, String expected) {
    SparkConf conf = Startup.configure(conf(settings), option, threads, false, "job");
    assertThat(conf.get("spark.master")).isEqualTo(expected);
  }

  @Test
  void aClusterKeepsItsAddressesItsUiAndTheUsersChoices() {
    SparkConf conf =
        Startup.configure(
            conf("master=yarn app.name=mine locality.wait=1s"), null, 0, false, "job");
    assertThat(conf.contains("spark.driver.host") || conf.contains("spark.ui.enabled")).isFalse();
    assertThat(conf.get("spark.app.name")).isEqualTo("mine");
    assertThat(conf.get("spark.locality.wait")).isEqualTo("1s");
  }

  @ParameterizedTest
  @CsvSource({
    "'', 12, true, 12",
    "'', 0, true, 16",
    "executor.instances=250 executor.cores=4, 8, true, 16",
    "executor.instances=250 executor.cores=4, 8, false, 8",
    "executor.instances=3 executor.cores=4 task.cpus=2, 4, true, 6",
    "cores.max=10000, 4, true, 8",
    "cores.max=4, 0, false, 4",
    "dynamicAllocation.enabled=true dynamicAllocation.maxExecutors=9 executor.cores=2, 10, true,"
        + " 18",
    "dynamicAllocation.enabled=true dynamicAllocation.maxExecutors=9000, 4, false, 8",
    "dynamicAllocation.enabled=true dynamicAllocation.maxExecutors=9000, 0, false, 16",
    "dynamicAllocation.enabled=true dynamicAllocation.maxExecutors=2, 64, false, 64",
    "dynamicAllocation.enabled=true, 100, false, 200"
  })
  void settingsCapTheSlotsButNeverRaiseThem(
      String settings, int registered, boolean young, int cores) {
    assertThat(Capacity.cores(conf(settings), registered, young)).isEqualTo(cores);
  }

  @ParameterizedTest
  @CsvSource({"'', 65536, 256", "'', 1024, 128", "driver.maxResultSize=0, 65536, 8192"})
  void outputsFitTheHeapAndTheResultLimit(String settings, long heapMegabytes, long megabytes) {
    assertThat(Capacity.maxOutputBytes(conf(settings), heapMegabytes << 20))
        .isEqualTo(megabytes << 20);
  }
}
