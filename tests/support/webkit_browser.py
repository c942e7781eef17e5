#!/usr/bin/python3
"""A WebKitGTK window for WebDriver that keeps its storage in a folder. MiniBrowser keeps none."""

import sys

import gi

gi.require_version("WebKit2", "4.1")
from gi.repository import Gtk, WebKit2  # noqa: E402

storage = WebKit2.WebsiteDataManager(
    base_data_directory=f"{sys.argv[1]}/data", base_cache_directory=f"{sys.argv[1]}/cache"
)
context = WebKit2.WebContext.new_with_website_data_manager(storage)
view = WebKit2.WebView(web_context=context, is_controlled_by_automation=True)


def start_session(_, session):
    about = WebKit2.ApplicationInfo()
    about.set_name("MiniBrowser")
    about.set_version(WebKit2.get_major_version(), WebKit2.get_minor_version(), 0)
    session.set_application_info(about)
    session.connect("create-web-view", lambda _: view)


context.set_automation_allowed(True)
context.connect("automation-started", start_session)
window = Gtk.Window(default_width=1100, default_height=900)
window.add(view)
window.show_all()
view.connect("close", Gtk.main_quit)
view.load_uri("about:blank")
Gtk.main()
