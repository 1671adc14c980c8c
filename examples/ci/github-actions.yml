# Copy to .github/workflows/ui.yml. It builds ui/panel.yaml on every push, and keeps the packages and the preview.
# Set the repository variable PANELC_DEB_URL to where you keep panelc's .deb, and commit ui/panel.lock.
name: UI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ui:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - name: Install panelc
        env:
          PANELC_DEB_URL: ${{ vars.PANELC_DEB_URL }}
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates curl git
          curl -fsSL -o /tmp/panelc.deb "$PANELC_DEB_URL"
          apt-get install -y --no-install-recommends /tmp/panelc.deb

      - uses: actions/checkout@v4

      - name: Build
        run: |
          panelc build ui/panel.yaml -o out --locked --werror
          panelc preview out -o release/preview
          panelc package out --zip release/ui.zip
          panelc package out --image release/card.img
          gzip -n release/card.img

      - uses: actions/upload-artifact@v4
        with:
          name: ui
          path: release
