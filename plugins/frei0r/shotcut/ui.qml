// SPDX-License-Identifier: GPL-3.0-or-later
// The recipe effect's panel in Shotcut.
import QtQuick 2.12
import QtQuick.Controls 2.12
import QtQuick.Layouts 1.12

Item {
    // MLT takes any text with "=" in it for keyframes, which crash it when it uses several threads.
    // Recipes take the full-width sign as well, so that one is stored.
    function store(text) {
        filter.set("recipe", text.replace(/=/g, "\uff1d"));
    }

    // Older projects hold the recipe as one keyframe.
    function show() {
        const stored = filter.get("recipe").replace(/^[0-9:.]+=/, "").replace(/^"(.*)"$/, "$1");
        recipe.text = stored.replace(/\uff1d/g, "=");
    }

    width: 350
    height: 50
    Component.onCompleted: {
        if (filter.isNew)
            store("kuwahara");
        show();
    }

    RowLayout {
        anchors.fill: parent
        anchors.margins: 8

        Label {
            text: "Recipe"
        }

        TextField {
            id: recipe

            Layout.fillWidth: true
            selectByMouse: true
            onEditingFinished: store(text)
        }
    }

    Connections {
        function onChanged() {
            show();
        }

        target: filter
    }
}
