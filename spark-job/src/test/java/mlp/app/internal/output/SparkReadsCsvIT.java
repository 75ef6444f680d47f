package mlp.app.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import mlp.app.internal.store.Folder;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkReadsCsvIT {
  @TempDir Path folder;

  @Test
  void sparkSeesTheCellsThatOtherReadersSeeAndNumbersAsNumbers() throws IOException {
    List<String> labels = CsvFilesTest.randomLabels();
    try (Results results = Runs.awkward(labels)) {
      results.writeTo(Folder.at(folder.toString()));
    }
    List<CSVRecord> expected;
    try (Reader in = Files.newBufferedReader(folder.resolve("results.csv"))) {
      expected = CSVFormat.RFC4180.builder().setHeader().get().parse(in).getRecords();
    }
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.log.level", "ERROR")
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .getOrCreate()) {
      DataFrameReader reader = spark.read().option("header", true).option("inferSchema", true);
      List<Row> rows = reader.csv(folder.resolve("results.csv").toString()).collectAsList();
      assertThat(rows).hasSameSizeAs(labels);
      for (int i = 0; i < rows.size(); i++) {
        Row row = rows.get(i);
        assertThat(row.<Object>getAs("label")).isEqualTo(expected.get(i).get("label"));
        assertThat(row.<Object>getAs("parameters.a")).isEqualTo(-2.5);
        assertThat(row.<Object>getAs("value")).isEqualTo(-1.5e-7);
        assertThat(row.<Object>getAs("time_step_bias")).isNull();
        assertThat(row.<Object>getAs("kernel")).isEqualTo("simd");
      }
      List<Row> components = reader.csv(folder.resolve("gradients.csv").toString()).collectAsList();
      assertThat(components).hasSize(2 * labels.size());
      assertThat(components.get(1).<Object>getAs("gradient")).isEqualTo(-0.5);
    }
  }
}
