package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.Service;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** All that every real engine must pass. An engine's test class only says how to start it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class ConformanceKit
    implements HttpContract,
        V1Contract,
        AddressContract,
        ItemContract,
        ValueContract,
        RetagContract,
        ValidatorContract,
        GuardContract,
        SearchContract,
        GraphContract,
        ImportContract,
        ExportContract,
        FeedContract,
        OrderContract,
        LayerContract,
        SpringContract,
        HistoryContract,
        RollbackContract,
        PastModelContract,
        ModelContract,
        RealDataContract {

  private Service service;

  protected abstract Service newService();

  @BeforeAll
  void start() {
    service = newService().start();
  }

  @AfterAll
  void nothingWasLoggedAsAProblem() {
    if (service == null) {
      return;
    }
    try (Service started = service) {
      assertThat(started.log().lines())
          .noneMatch(line -> line.matches("\\S+ \\S+ (ERROR|WARN) .*"));
    }
  }

  @Override
  public final Client client() {
    return service.client();
  }

  public final Service service() {
    return service;
  }
}
