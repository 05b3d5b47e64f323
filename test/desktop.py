"""Runs the real Wireshark on a private X server, and works it through its accessibility tree.

Widgets are found by role and name, and every step waits for its result, so neither the layout nor
the load of the machine matters.
"""
import contextlib
import os
import pathlib
import re
import shutil
import signal
import subprocess
import time

PATIENCE = 180
# These have very many children.
NOT_SEARCHED = {"table", "tree", "list", "menu bar", "combo box"}


def until(probe, what):
    """The first true result of the probe. `what` is for the failure, and may be a function."""
    from gi.repository import GLib
    deadline = time.monotonic() + PATIENCE
    while True:
        with contextlib.suppress(GLib.Error):  # a widget has gone, or Wireshark is busy
            if result := probe():
                return result
        assert time.monotonic() < deadline, \
            f"waited in vain for {what() if callable(what) else what}"
        time.sleep(0.2)


def settles(probe, expected):
    until(lambda: probe() == expected, lambda: f"{expected!r}; it is {probe()!r}")


def missing_program():
    """What a desktop needs that is not installed, or None."""
    for name in ["wireshark", "Xvfb", "xdotool", "dbus-daemon", "dbus-send"]:
        if not shutil.which(name):
            return name
    if not pathlib.Path("/usr/share/dbus-1/services/org.a11y.Bus.service").exists():
        return "at-spi2-core"
    try:
        import gi
        gi.require_version("Atspi", "2.0")
    except (ImportError, ValueError):
        return "python3-pyatspi"
    return None


@contextlib.contextmanager
def running(command, **options):
    process = subprocess.Popen(command, start_new_session=True, **options)
    try:
        yield process
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait()
        for pipe in process.stdin, process.stdout:
            if pipe:
                pipe.close()


def new_folder(tshark):
    """One that belongs to the user who runs Wireshark."""
    folder = tshark.stage / f"folder-{next(tshark.serial)}"
    folder.mkdir(mode=0o700)
    os.chown(folder, tshark.popen_options.get("user", -1), tshark.popen_options.get("group", -1))
    return folder


@contextlib.contextmanager
def desktop(tshark):
    """Popen's options for programs on a new display, which has its own message buses."""
    options = {**tshark.popen_options, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    env = options["env"] = {**options["env"], "XDG_RUNTIME_DIR": str(new_folder(tshark)),
                            "QT_LINUX_ACCESSIBILITY_ALWAYS_ON": "1"}
    with contextlib.ExitStack() as stack:
        def first_line(*command):
            process = stack.enter_context(running(command, **options))
            return process.stdout.readline().decode().strip()

        env["DISPLAY"] = ":" + first_line("Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp",
                                          "-screen", "0", "1400x900x24")
        env["DBUS_SESSION_BUS_ADDRESS"] = first_line("dbus-daemon", "--session", "--print-address")
        os.environ["AT_SPI_BUS_ADDRESS"] = first_line(
            "dbus-send", "--print-reply=literal", f"--reply-timeout={PATIENCE * 1000}",
            "--dest=org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus.GetAddress")
        yield {**options, "stdout": None, "stderr": None}


class Widget:
    def __init__(self, node):
        self.node = node

    def children(self):
        self.node.clear_cache()
        nodes = (self.node.get_child_at_index(i) for i in range(self.node.get_child_count()))
        return [Widget(node) for node in nodes if node]

    def all(self, role, name=""):
        """The widgets below this one that have the role, and a name that the pattern finds."""
        for child in self.children():
            found = child.node.get_role_name().replace("push button", "button")
            if found == role and re.search(name, child.node.get_name()):
                yield child
            elif found not in NOT_SEARCHED:
                yield from child.all(role, name)

    def find(self, role, name=""):
        return until(lambda: next(self.all(role, name), None), f"the {role} '{name}'")

    def beside(self, label):
        caption = self.find("label", f"^{label}$").node
        return Widget(caption.get_parent()).children()[caption.get_index_in_parent() + 1]

    def box(self):
        from gi.repository import Atspi
        return self.node.get_extents(Atspi.CoordType.SCREEN)

    def press(self):
        from gi.repository import Atspi

        def is_enabled():
            self.node.clear_cache()
            return self.node.get_state_set().contains(Atspi.StateType.ENABLED)

        until(is_enabled, "it to be enabled")
        self.node.do_action(0)

    def text(self):
        from gi.repository import Atspi
        return Atspi.Text.get_text(self.node, 0, -1)

    def character_box(self, offset):
        from gi.repository import Atspi
        return Atspi.Text.get_character_extents(self.node, offset, Atspi.CoordType.SCREEN)

    def set_text(self, text):
        self.node.set_text_contents(text)

    def rows(self):
        """A cell that goes while the table is read is None."""
        def cell(row, column):
            found = self.node.get_accessible_at(row, column)
            return found and found.get_name()

        columns = range(self.node.get_n_columns())  # none while Wireshark rebuilds the table
        return [[cell(row, column) for column in columns]
                for row in range(self.node.get_n_rows()) if columns]


class Wireshark(Widget):
    def __init__(self, process, options):
        from gi.repository import Atspi

        def application():
            assert process.poll() is None, "Wireshark has ended"
            return next((child.node for child in Widget(Atspi.get_desktop(0)).children()
                         if child.node.get_process_id() == process.pid), None)

        super().__init__(until(application, "Wireshark to start"))
        self.process, self.options = process, options
        self.packet_list = self.find("tree", "^Packet list")

    def menu(self, title):
        return self.find("menu bar").find("menu item", f"^{title}$")

    def choose(self, title, entry):
        self.menu(title).find("menu item", f"^{entry}").press()

    def dialog(self, title):
        return until(lambda: next((child for child in self.children()
                                   if re.search(title, child.node.get_name())), None), title)

    def column(self, index):
        return [row[index] for row in self.packet_list.rows()]

    def type_into(self, widget, key, text):
        """Clicks it, presses the key, and types."""
        place = widget.box()
        subprocess.run(["xdotool", "mousemove", str(place.x + 30), str(place.y + 5), "click", "1",
                        "key", key, "type", "--delay", "0", text], check=True, **self.options)
        time.sleep(1)  # or the next click would be a double click

    def open_preferences(self):
        """The dialog, at lsext's page."""
        self.choose("Edit", "Preferences")
        dialog = self.dialog("Preferences$")
        pages = until(lambda: next((tree for tree in dialog.all("tree")
                                    if tree.node.get_n_columns() == 1), None), "the pages")
        protocols = Widget(pages.node.get_accessible_at(pages.rows().index(["Protocols"]), 0))

        # Keys can come too early or too far apart, so each step is tried until it has worked.
        def open_page():
            self.type_into(protocols, "Right", "LSEXT")
            return next(dialog.all("label", "^FlexE layout$"), None)

        until(open_page, "lsext's preferences")
        return dialog

    def set_preference(self, label, value):
        """One of lsext's that is a line of text, through the dialog."""
        dialog = self.open_preferences()
        line = dialog.beside(label)

        def fill_in():
            for bar in dialog.all("scroll bar"):  # the page is longer than the dialog
                if bar.box().x > line.box().x + line.box().width:
                    below = line.box().y - bar.box().y
                    bar.node.set_current_value(bar.node.get_current_value() + below - 50)
            self.type_into(line, "ctrl+a", value)
            return line.text() == value

        until(fill_in, "the new value")
        dialog.find("button", "^OK$").press()

    def quit(self):
        self.choose("File", "Quit")
        assert self.process.wait(PATIENCE) == 0


@contextlib.contextmanager
def wireshark(options, *args):
    with running(["wireshark", "-n", *map(str, args)], **options) as process:
        yield Wireshark(process, options)
