package io.multikey.http;

import io.multikey.catalog.view.Precondition;
import io.multikey.model.Note;
import io.multikey.model.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** What every write takes. */
@RegisterForReflection
public record WriteOptions(
    @QueryParam(WriteOptions.DRY_RUN) @DefaultValue("false") @Parameter(ref = "dryRun")
        boolean dryRun,
    @QueryParam(WriteOptions.MESSAGE) @Parameter(ref = "message") @Nullable String message,
    @BeanParam ConditionHeaders conditions,
    @Context RoutingContext http) {
  public static final String MESSAGE = "message";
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

  /** Reads the parameter from the call. */
  public static Note noteOf(Call call) {
    return new Note(call.access().token(), call.parameters().text(MESSAGE));
  }

  public Note note() {
    return new Note(Call.of(http).access().token(), message);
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
