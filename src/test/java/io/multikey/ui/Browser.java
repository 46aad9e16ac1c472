package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Required;
import io.multikey.testing.Scratch;
import io.multikey.testing.Together;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.openqa.selenium.By;
import org.openqa.selenium.Cookie;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.remote.service.DriverCommandExecutor;

/**
 * A headless Chromium. Elements are named by CSS selectors, and each step waits for its element.
 */
final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final RemoteWebDriver driver;

  Browser() {
    Path chromium = Required.program("chromium", "chromium-browser", "google-chrome");
    Path chromedriver = Required.program("chromedriver");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1200,1400",
                "--user-data-dir=" + Scratch.folder());
    options.setAcceptInsecureCerts(true);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.toFile()).build();
    // ChromeDriver would also want the DevTools classes of this very release of the browser.
    driver = new RemoteWebDriver(new DriverCommandExecutor(service), options);
  }

  Browser open(String url) {
    driver.get(url);
    return this;
  }

  String url() {
    return driver.getCurrentUrl();
  }

  Browser click(String selector) {
    eventually(() -> ready(selector).click());
    return this;
  }

  /** Clicks the link or button with exactly this text, and not one behind a dialog. */
  Browser press(String text) {
    eventually(
        () -> {
          WebElement scope = ready(count("dialog") > 0 ? "dialog" : "body");
          scope
              .findElement(
                  By.xpath(".//*[self::a or self::button][normalize-space()='" + text + "']"))
              .click();
        });
    return this;
  }

  /** Replaces what a field holds. */
  Browser fill(String selector, CharSequence... keys) {
    eventually(() -> ready(selector).clear());
    return type(selector, keys);
  }

  Browser type(String selector, CharSequence... keys) {
    eventually(() -> ready(selector));
    ready(selector).sendKeys(keys);
    return this;
  }

  /** Waits until the elements have these texts, and there are no others. */
  Browser shows(String selector, String... texts) {
    eventually(() -> assertThat(texts(selector)).as(selector).containsExactly(texts));
    return this;
  }

  Browser mentions(String selector, String... parts) {
    eventually(() -> assertThat(String.join("\n", texts(selector))).as(selector).contains(parts));
    return this;
  }

  /** Waits for the page that follows a write. */
  Browser announces(String notice) {
    return shows("body.ready #notice p", notice);
  }

  String property(String selector, String name) {
    return ready(selector).getDomProperty(name);
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  Object evaluate(String expression) {
    return driver.executeScript("return " + expression);
  }

  /** What axe finds against WCAG and its own best practices, on the page as it is now. */
  List<String> violations() {
    ready("main");
    try (InputStream axe = Browser.class.getResourceAsStream("/axe.min.js")) {
      driver.executeScript(new String(axe.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String script =
        "axe.run({resultTypes: ['violations']}).then(found =>"
            + " arguments[0](found.violations.map(each => `${each.id}: ${each.nodes[0].html}`)))";
    return ((List<?>) driver.executeAsyncScript(script)).stream().map(String::valueOf).toList();
  }

  /** With {@code -Dscreenshots=FOLDER}, saves what the window shows. */
  void shoot(String name) throws IOException {
    if (System.getProperty("screenshots") != null) {
      Files.write(
          Path.of(System.getProperty("screenshots"), name + ".png"),
          driver.getScreenshotAs(OutputType.BYTES));
    }
  }

  Set<Cookie> cookies() {
    return driver.manage().getCookies();
  }

  void forgetCookies() {
    driver.manage().deleteAllCookies();
  }

  void resize(int width) {
    driver.manage().window().setSize(new Dimension(width, 1400));
  }

  @Override
  public void close() {
    driver.quit();
  }

  private List<String> texts(String selector) {
    String script =
        "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent.trim())";
    return ((List<?>) driver.executeScript(script, selector))
        .stream().map(String::valueOf).toList();
  }

  private WebElement ready(String selector) {
    driver.findElement(By.cssSelector("body.ready"));
    return driver.findElement(By.cssSelector(selector));
  }

  private void eventually(Runnable step) {
    long end = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        step.run();
        return;
      } catch (AssertionError | WebDriverException notYet) {
        if (System.nanoTime() > end) {
          throw new AssertionError(
              "At " + url() + ", which shows " + evaluate("document.body.innerText"), notYet);
        }
        Together.pause(30);
      }
    }
  }
}
