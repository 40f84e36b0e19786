name: A picture that does not read
description: A symbol that we miss, or read wrongly
labels: [picture]
body:
  - type: markdown
    attributes:
      value: An issue is public. Send no picture of a ticket, a key, a password or a payment code.
  - type: textarea
    id: picture
    attributes:
      label: The picture
      description: >-
        Attach the original file, in a zip so that nothing compresses it again. A photo may record where it
        was taken, so remove that first. In the app, "Save this frame" keeps what the camera saw.
    validations:
      required: true
  - type: textarea
    id: payload
    attributes:
      label: What it holds
      description: The right text, if you know it, and any other reader that gets it.
  - type: textarea
    id: output
    attributes:
      label: What hcc2d says
      description: The output of `hcc2d --version` and of `hcc2d decode --json --effort thorough PICTURE`, or the app's message.
      render: text
  - type: input
    id: source
    attributes:
      label: How it was made
      description: The printer and paper, or the screen, and the camera or scanner.
  - type: checkboxes
    id: permission
    attributes:
      label: Tests
      options:
        - label: The picture is mine, and may be added to the tests under the project's licences.
