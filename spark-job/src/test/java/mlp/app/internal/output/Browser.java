package mlp.app.internal.output;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium, through the chromedriver on the PATH. Nothing is downloaded. */
final class Browser implements AutoCloseable {
  private static final int WIDTH = 1240;
  private static final Pattern REQUEST = Pattern.compile("\"url\":\"((?!data:)[^\"]*)\"");

  private final ChromeDriver driver;

  Browser(Path downloads) {
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--window-size=" + WIDTH + ",1000");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", logs);
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
    driver.manage().timeouts().scriptTimeout(Duration.ofMinutes(2));
  }

  private static File onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(names[0] + " is not on the PATH"));
  }

  void open(Path page) {
    driver.get("about:blank");
    problems();
    requests();
    driver.get(page.toUri().toString());
    settle();
  }

  /** Figures draw themselves in the frame after they appear. */
  private void settle() {
    driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
  }

  Object evaluate(String expression) {
    return driver.executeScript("return " + expression);
  }

  List<String> texts(String selector) {
    Object texts =
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)",
            selector);
    return ((List<?>) texts).stream().map(String::valueOf).toList();
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  void click(String selector) {
    WebElement element = find(selector);
    driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
    element.click();
    settle();
  }

  void choose(String menu, String choice) {
    find("select[name='" + menu + "']").findElement(By.xpath("option[.='" + choice + "']")).click();
    settle();
  }

  List<String> problems() {
    return log(LogType.BROWSER).toList();
  }

  /** The addresses asked for since the page was opened. */
  List<String> requests() {
    return log(LogType.PERFORMANCE)
        .filter(event -> event.contains("\"Network.requestWillBeSent\""))
        .flatMap(event -> REQUEST.matcher(event).results().map(match -> match.group(1)))
        .distinct()
        .toList();
  }

  private Stream<String> log(String type) {
    return driver.manage().logs().get(type).getAll().stream().map(LogEntry::getMessage);
  }

  void photograph(Path file) throws IOException {
    int height = ((Number) evaluate("document.body.scrollHeight")).intValue();
    driver.manage().window().setSize(new Dimension(WIDTH, height + 160));
    settle();
    Files.createDirectories(file.getParent());
    Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
