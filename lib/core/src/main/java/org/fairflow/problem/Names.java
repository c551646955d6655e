package org.fairflow.problem;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;

/** The names of flows or links. A default name, the prefix and the index, is not stored. */
final class Names implements Serializable {
  private static final long serialVersionUID = 1;

  private final char prefix;
  private final ArrayList<String> given = new ArrayList<>();
  private final HashMap<String, Integer> indices = new HashMap<>();
  private int size;

  Names(char prefix, int size) {
    this.prefix = prefix;
    this.size = size;
  }

  int size() {
    return size;
  }

  String get(int index) {
    return isGiven(index) ? given.get(index) : prefix + Integer.toString(index);
  }

  private boolean isGiven(int index) {
    return index < given.size() && given.get(index) != null;
  }

  /** The index of a name, or -1. */
  int indexOf(String name) {
    int number = number(name);
    boolean isDefault = number >= 0 && number < size && !isGiven(number);
    return isDefault ? number : indices.getOrDefault(name, -1);
  }

  /** Adds a name that is not yet present. */
  void add(String name) {
    if (number(name) != size) {
      while (given.size() < size) {
        given.add(null);
      }
      given.add(name);
      indices.put(name, size);
    }
    size++;
  }

  /** Adds the default name, or the next number that is free if it was given to another. */
  void addDefault() {
    if (indices.isEmpty()) {
      size++;
      return;
    }
    int number = size;
    while (indexOf(prefix + Integer.toString(number)) >= 0) {
      number++;
    }
    add(prefix + Integer.toString(number));
  }

  Names copy() {
    Names copy = new Names(prefix, size);
    copy.given.addAll(given);
    copy.indices.putAll(indices);
    return copy;
  }

  /** The index whose default name this is, or -1. */
  private int number(String name) {
    int length = name.length();
    if (length < 2 || length > 10 || name.charAt(0) != prefix) {
      return -1;
    }
    int number = 0;
    for (int k = 1; k < length; k++) {
      int digit = name.charAt(k) - '0';
      if (digit < 0 || digit > 9 || (k > 1 && number == 0)) {
        return -1;
      }
      number = 10 * number + digit;
    }
    return number;
  }
}
