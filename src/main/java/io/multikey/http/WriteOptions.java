package io.multikey.http;

import io.multikey.catalog.view.Precondition;
import io.multikey.model.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;

/** What every write takes. */
@RegisterForReflection
public record WriteOptions(
    @QueryParam(WriteOptions.DRY_RUN) @DefaultValue("false") @Parameter(ref = "dryRun")
        boolean dryRun,
    @BeanParam ConditionHeaders conditions) {
  public static final String DRY_RUN = "dryRun";

  /** Reads the parameter from the call. A dry run shows what is stored, so it is also a read. */
  public static boolean isDryRun(Call call) {
    call.parameters().refuseMisspelt(DRY_RUN);
    boolean dryRun = call.parameters().flag(DRY_RUN);
    if (dryRun) {
      call.access().requireRead(call.section());
    }
    return dryRun;
  }

  public Precondition precondition() {
    return conditions.precondition();
  }

  /** A dry run needs no force, since it is how one finds out what force would do. */
  public void require(boolean force, String action) {
    if (!force && !dryRun) {
      throw Refusal.badRequest(action + " needs force=true");
    }
  }
}
