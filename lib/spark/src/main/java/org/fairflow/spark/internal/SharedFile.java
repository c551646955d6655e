package org.fairflow.spark.internal;

import java.io.File;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fairflow.io.InputException;

/** A file as the driver saw it, for executors to read now and again after a loss. */
record SharedFile(String name, String absolute, long size, long modified) implements Serializable {
  static SharedFile of(Path path) {
    if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
      throw new InputException(path, "Spark's executors cannot read a pipe; save it as a file");
    }
    File file = path.toFile();
    return new SharedFile(
        path.toString(), file.getAbsolutePath(), file.length(), file.lastModified());
  }

  /** The path on this machine, once it is known to lead to the same file. */
  Path path() {
    var file = new File(absolute);
    if (!file.canRead()) {
      throw new InputException(
          name,
          "an executor cannot read " + absolute + "; every machine must have it at this path");
    } else if (file.length() != size || file.lastModified() != modified) {
      throw new InputException(name, "the file has changed, or an executor sees another copy");
    }
    return file.toPath();
  }

  @Override
  public String toString() {
    return name;
  }
}
