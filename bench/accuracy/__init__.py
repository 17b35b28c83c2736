"""The default model's CRPS and regret, beside three tuned peers' on the same folds."""
