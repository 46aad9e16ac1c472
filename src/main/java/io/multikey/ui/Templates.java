package io.multikey.ui;

import io.multikey.model.Head;
import io.multikey.model.ValueLimits;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import java.util.List;

/** The pages. The build checks each expression in them, so none needs reflection. */
@CheckedTemplate(basePath = "", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
final class Templates {
  private Templates() {}

  static native TemplateInstance home(Frame frame, HomePage page);

  static native TemplateInstance signIn(
      Frame frame, String next, boolean refused, boolean fromElsewhere);

  static native TemplateInstance error(Frame frame, String detail, String requestId);

  static native TemplateInstance items(Frame frame, ItemsPage page);

  static native TemplateInstance item(Frame frame, ItemPage page);

  static native TemplateInstance deleted(Frame frame, VersionList versions);

  static native TemplateInstance add(Frame frame, String tags, ValueLimits limits);

  static native TemplateInstance coverage(Frame frame, CoveragePage page);

  static native TemplateInstance history(Frame frame, HistoryPage page);

  static native TemplateInstance comparison(Frame frame, ComparisonPage page);

  static native TemplateInstance address(Frame frame, AddressPage page);

  static native TemplateInstance tagList(Frame frame, TagsPage page);

  static native TemplateInstance tag(Frame frame, TagPage page);

  static native TemplateInstance pins(Frame frame, PinsPage page);

  static native TemplateInstance conflicts(Frame frame, ConflictsPage page);

  static native TemplateInstance transfer(Frame frame, Head head, List<String> formats);

  static native TemplateInstance settings(Frame frame, SettingsPage page);
}
