package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example DAG under Airflow's own scheduler and API server. */
class AirflowCheck {
  private static final List<Running> DAEMONS = new ArrayList<>();
  private static final long POLL_MILLIS = 500;

  @TempDir static Path folder;
  private static Running scheduler;
  private static int port;
  private static String token;

  @BeforeAll
  static void startAirflow() throws Exception {
    Jobs.writeTo(folder);
    String example = Files.readString(Command.ROOT.resolve("submit/scheduling/airflow_dag.py"));
    Files.writeString(
        Files.createDirectory(folder.resolve("dags")).resolve("airflow_dag.py"),
        example
            .replace("/opt/mlp", Command.ROOT.toString())
            .replace("/srv/mlp", folder.toString())
            .replace("minutes=5", "seconds=1"));
    port = Services.freePort();
    airflow("db", "migrate").run().expect(0);
    Outcome parsed = airflow("dags", "reserialize").run().expect(0);
    assertThat(parsed.out() + parsed.err()).doesNotContainIgnoringCase("deprecated");

    Running api = airflow("api-server", "--host=127.0.0.1", "--port", port, "--workers=1").start();
    DAEMONS.add(api);
    scheduler = airflow("scheduler", "--skip-serve-logs").start();
    DAEMONS.add(scheduler);
    api.await("the API", () -> !Services.call("GET", port, "/auth/token", "").isEmpty());
    Sockets.listeningOnLoopback(api.process().pid());
    token =
        Services.json(Services.call("GET", port, "/auth/token", "")).get("access_token").asText();
  }

  @AfterAll
  static void stopAirflow() {
    DAEMONS.forEach(Running::close);
  }

  private static Command airflow(Object... arguments) {
    return Services.program(folder, "airflow", arguments)
        .env("AIRFLOW_HOME", folder)
        .env("AIRFLOW__API__BASE_URL", "http://127.0.0.1:" + port)
        .env("AIRFLOW__CORE__EXECUTION_API_SERVER_URL", "http://127.0.0.1:" + port + "/execution/")
        .env("AIRFLOW__CORE__HOSTNAME_CALLABLE", "socket.gethostname")
        .env("AIRFLOW__CORE__LOAD_EXAMPLES", false)
        .env("AIRFLOW__CORE__DAGS_ARE_PAUSED_AT_CREATION", false)
        .env("AIRFLOW__CORE__PARALLELISM", 1)
        .env("AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_ALL_ADMINS", true)
        .env("AIRFLOW__SCHEDULER__USE_JOB_SCHEDULE", false)
        .env("SCARF_ANALYTICS", false);
  }

  private static JsonNode api(String method, String path, String body) throws Exception {
    Thread.sleep(POLL_MILLIS); // Tight polling would starve the scheduler of SQLite's one lock.
    String[] headers = {"Authorization", "Bearer " + token, "Content-Type", "application/json"};
    return Services.json(
        Services.call(method, port, "/api/v2/dags/mlp_nightly/dagRuns" + path, body, headers));
  }

  private static void trigger(String run, String job) throws Exception {
    Files.writeString(folder.resolve("job.toml"), job);
    String body = "{\"dag_run_id\": \"" + run + "\", \"logical_date\": null}";
    assertThat(api("POST", "", body).path("state").asText()).isEqualTo("queued");
  }

  private static String end(String run) throws Exception {
    scheduler.await("the run's end", () -> api("GET", "/" + run, "").path("end_date").isTextual());
    return api("GET", "/" + run, "").path("state").asText();
  }

  private static String log(String run, String task) throws Exception {
    return Files.readString(
        folder.resolve(
            "logs/dag_id=mlp_nightly/run_id=" + run + "/task_id=" + task + "/attempt=1.log"));
  }

  private static String classic() throws Exception {
    return Files.readString(folder.resolve(Jobs.CLASSIC));
  }

  @Test
  void aNightsResultsReachTheNextTask() throws Exception {
    trigger("night-02:30", classic());
    assertThat(end("night-02:30")).isEqualTo("success");
    JsonNode bits = Jobs.localBits(folder, Jobs.CLASSIC);
    assertThat(Outcome.bitsOf(Files.readString(folder.resolve("results/night-0230/results.json"))))
        .isEqualTo(bits);
    assertThat(log("night-02:30", "publish")).contains(bits.get(0).get("value").asText());
    assertThat(log("night-02:30", "solve")).doesNotContainIgnoringCase("deprecated");
  }

  @Test
  void badInputIsNotRetried() throws Exception {
    trigger("bad", classic().replace("u^3", "sinn(u)"));
    assertThat(end("bad")).isEqualTo("failed");
    assertThat(api("GET", "/bad/taskInstances/solve", "").path("try_number").asInt()).isEqualTo(1);
    assertThat(log("bad", "solve")).contains("sinn");
  }

  @Test
  void aKilledRunIsRetriedInItsFolderAndAStoppedTaskLeavesNoJvm() throws Exception {
    Path out = folder.resolve("results/endless");
    trigger("endless", classic() + "repeats = 100000\nmax_draws = 1e15\n");
    scheduler.await("saved work", () -> Jobs.savedBytes(out) > 0);
    ProcessHandle first = jvmWritingTo(out).orElseThrow();
    first.destroyForcibly();
    first.onExit().join();
    long saved = Jobs.savedBytes(out);
    scheduler.await("the retry's work", () -> Jobs.savedBytes(out) > saved);

    ProcessHandle second = jvmWritingTo(out).orElseThrow();
    try {
      api("PATCH", "/endless/taskInstances/solve", "{\"new_state\": \"failed\"}");
      scheduler.await("the JVM's end", () -> !second.isAlive());
    } finally {
      second.destroyForcibly();
    }
    assertThat(end("endless")).isEqualTo("failed");
    assertThat(jvmWritingTo(out)).isEmpty();
    assertThat(out.resolve("_SUCCESS")).doesNotExist();
  }

  private static Optional<ProcessHandle> jvmWritingTo(Path out) {
    return scheduler
        .process()
        .descendants()
        .filter(child -> child.info().command().orElse("").endsWith("/java"))
        .filter(child -> child.info().commandLine().orElse("").contains(out.toString()))
        .findFirst();
  }
}
