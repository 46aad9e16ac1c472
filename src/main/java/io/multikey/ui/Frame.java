package io.multikey.ui;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What surrounds every page.
 *
 * @param place null outside a section
 * @param tab the part of the section that the page belongs to
 * @param writable whether the visitor may write that section
 */
public record Frame(
    String title,
    @Nullable SectionPaths place,
    String tab,
    boolean writable,
    Gate.Visitor visitor) {
  /** A link to a part of the section. */
  public record Tab(String text, String href, boolean current) {}

  /** Where the console begins. */
  public String root() {
    return Pages.home();
  }

  public List<Tab> tabs() {
    if (place == null) {
      return List.of();
    }
    List<Tab> tabs = new ArrayList<>();
    tabs.add(new Tab("Items", place.home(), tab.equals("items")));
    tabs.add(link(place, "Tags", "tags"));
    tabs.add(link(place, "Address", "address"));
    tabs.add(link(place, "Coverage", "coverage"));
    tabs.add(link(place, "History", "history"));
    tabs.add(link(place, "Pins", "pins"));
    tabs.add(link(place, "Conflicts", "conflicts"));
    tabs.add(link(place, writable ? "Import & export" : "Export", "transfer"));
    tabs.add(link(place, "Settings", "settings"));
    return tabs;
  }

  private Tab link(SectionPaths within, String text, String page) {
    return new Tab(text, within.page(page).text(), tab.equals(page));
  }
}
