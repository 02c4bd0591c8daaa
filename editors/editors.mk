# Packaging the VS Code extension. The Makefile includes this.

.PHONY: vsix

vsix:
	@tools/packages install editors
	@mkdir -p $(BUILD)
	cd editors/vscode && npx tsc && npx vsce package --skip-license --allow-missing-repository \
	    --out '$(abspath $(BUILD))/squallc-$(VERSION).vsix'
